/** This pattern matches `owner/repo` or the URL of a repository, and captures the `owner/repo` part. */
const pluginNamePattern = /^(?:(?:\w+:\/\/|git@)\S+?[/:]|\w+:)?(~?[\w-][\w.-]*\/[\w.-]+?)(?:\.git)?\/?$/;

/** Extract `owner/repo` from the name or URL that a config passes to a plugin manager. */
export const parsePluginName = (written: string): string | undefined => pluginNamePattern.exec(written)?.[1];
