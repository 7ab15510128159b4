/** `owner/repo`, or the address of a repository. */
const pluginName = /^(?:(?:\w+:\/\/|git@)\S+?[/:]|\w+:)?(~?[\w-][\w.-]*\/[\w.-]+?)(?:\.git)?\/?$/;

/** The `owner/repo` in what a plugin manager is given. */
export const pluginNamed = (written: string): string | undefined => pluginName.exec(written)?.[1];
