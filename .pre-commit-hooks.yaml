- id: orgweave
  name: orgweave
  description: Rebuild the README from what is staged, and fail if it changed
  entry: orgweave hook run
  verbose: true
  language: node
  pass_filenames: false
  always_run: true
- id: orgweave-check
  name: orgweave check
  description: Fail on a stale marker, line number or README, and change nothing
  entry: orgweave check
  language: node
  pass_filenames: false
  always_run: true
