// uniorg-parse works out a line and a column for both ends of every object. We read only the offsets.
const locator = { toPoint: (offset) => ({ offset }) };

export const location = () => locator;
