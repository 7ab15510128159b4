/**
 * Format an Org timestamp with a pattern for Emacs's `format-time-string`, such as `%Y-%m-%d`. Names of days
 * and months are English in every locale. Text that is not a timestamp is returned unchanged.
 */
export function formatDate(timestamp: string, format: string): string {
  const [, day, time = '00:00'] =
    /^[<[](\d{4}-\d\d-\d\d)(?: [^\d\s>\]]+)?(?: (\d\d:\d\d))?[>\]]$/.exec(timestamp) ?? [];
  const date = new Date(`${day}T${time}Z`);
  if (day === undefined || Number.isNaN(date.getTime())) return timestamp;
  const name = (options: Intl.DateTimeFormatOptions): string =>
    date.toLocaleDateString('en-US', { ...options, timeZone: 'UTC' });
  const [year = '', month = '', dayOfMonth = ''] = day.split('-');
  const fields: Record<string, string> = {
    Y: year,
    y: year.slice(2),
    m: month,
    d: dayOfMonth,
    e: dayOfMonth.replace(/^0/, ' '),
    F: day,
    H: time.slice(0, 2),
    M: time.slice(3),
    S: '00',
    R: time,
    T: `${time}:00`,
    '%': '%',
    B: name({ month: 'long' }),
    b: name({ month: 'short' }),
    A: name({ weekday: 'long' }),
    a: name({ weekday: 'short' }),
  };
  return format.replace(/%(-?)(.)/g, (written, unpadded: string, letter: string) =>
    unpadded ? (fields[letter]?.replace(/^[0 ]/, '') ?? written) : (fields[letter] ?? written),
  );
}
