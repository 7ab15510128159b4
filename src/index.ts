import type { BuildOptions, BuildResult, CheckOptions, CheckResult } from './api.js';
import { runCheckCommand } from './tasks/check/check.js';
import { runBuildCommand } from './tasks/publish/build.js';

export type { BuildOptions, BuildResult, CheckOptions, CheckResult, Format, Output } from './api.js';
export type { Diagnostic } from './base/diagnostics/diagnostic.js';

/** Build the documents and write the outputs that have changed. If there is any error, write nothing. */
export const build: (options?: BuildOptions) => Promise<BuildResult> = runBuildCommand;

/** Report every problem that a build would find, and anything that is out of date. Write no files. */
export const check: (options?: CheckOptions) => Promise<CheckResult> = runCheckCommand;
