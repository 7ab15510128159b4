export { type BuildOptions, type BuildResult, build, type Output } from './build/build.js';
export { type CheckOptions, type CheckResult, check } from './check/check.js';
export type { Diagnostic } from './diagnostics/diagnostic.js';
export type { Format } from './render/formats.js';
