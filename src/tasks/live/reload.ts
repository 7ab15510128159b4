// This module holds the live-reload script that `serve` adds to each page, and the URL paths that it uses.
export const reloadEventsPath = '/.orgweave/events';
export const reloadScriptPath = '/.orgweave/reload.js';

/**
 * This script runs in the browser. It reloads the page when the server announces a build other than the one
 * that the page came from.
 */
export const reloadScript = `
const { build } = document.currentScript.dataset;
new EventSource('${reloadEventsPath}').onmessage = ({ data }) => { if (data !== build) location.reload(); };
`;
