// The browser's side of `serve`.
export const eventsPath = '/.orgweave/events';
export const scriptPath = '/.orgweave/reload.js';

/** Runs in the browser: reloads when there is a newer build than the one that the page came from. */
export const reloadScript = `
const { build } = document.currentScript.dataset;
new EventSource('${eventsPath}').onmessage = ({ data }) => { if (data !== build) location.reload(); };
`;
