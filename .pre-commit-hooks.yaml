- id: orgweave
  name: orgweave
  description: Rebuild the README from what is staged, and stage it
  entry: orgweave hook run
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
