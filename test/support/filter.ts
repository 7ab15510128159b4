export const password = 'hunter2zebra';

/** Set up a git filter that replaces the password with a placeholder on commit, and restores it on checkout. */
export function withPasswordFilter(project, pattern) {
  project.git('config', 'filter.pw.clean', `sed s/${password}/@PW@/g`);
  project.git('config', 'filter.pw.smudge', `sed s/@PW@/${password}/g`);
  return project.write({ '.gitattributes': `${pattern} filter=pw\n` });
}
