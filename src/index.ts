import type { BuildOptions, BuildResult, CheckOptions, CheckResult } from './api.js';
import { check as checkDocuments } from './tasks/check/check.js';
import { build as buildDocuments } from './tasks/publish/build.js';

export type { BuildOptions, BuildResult, CheckOptions, CheckResult, Format, Output } from './api.js';
export type { Diagnostic } from './base/diagnostics/diagnostic.js';

/** Builds the documents and writes the outputs that changed: all of them, or none if there is an error. */
export const build: (options?: BuildOptions) => Promise<BuildResult> = buildDocuments;

/** Finds every problem that a build would have, and what is stale. Writes nothing. */
export const check: (options?: CheckOptions) => Promise<CheckResult> = checkDocuments;
