export const password = 'hunter2zebra';

/** Sets up a filter that keeps the password out of git, and puts it back on checkout. */
export function withPasswordFilter(project, pattern) {
  project.git('config', 'filter.pw.clean', `sed s/${password}/@PW@/g`);
  project.git('config', 'filter.pw.smudge', `sed s/@PW@/${password}/g`);
  return project.write({ '.gitattributes': `${pattern} filter=pw\n` });
}
