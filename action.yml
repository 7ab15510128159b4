name: orgweave
description: Check that a README is what its sources say, or build a site from them for GitHub Pages.

inputs:
  site:
    description: If this is "true", the action builds a site, checks it, and uploads it for actions/deploy-pages.
    default: "false"
  documents:
    description: The documents or globs, one on each line. By default they are those of a bare "orgweave check".
  working-directory:
    description: The folder in which orgweave runs.
    default: .
  since:
    description: >-
      The revision that the check compares line numbers and names with, such as "origin/main". By default it is the
      base of the pull request, or the commit before the push.
  strict:
    description: If this is "true", warnings fail the job too.
    default: "false"
  node-version:
    description: The version of Node to set up. An empty value keeps the runner's own Node.
    default: "24"

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v7
      if: inputs.node-version != ''
      with:
        node-version: ${{ inputs.node-version }}
        package-manager-cache: false

    - name: Build orgweave
      shell: bash
      run: |
        # The build stays in the action's own folder, so the repository needs no package.json.
        cd "$GITHUB_ACTION_PATH"
        if [[ ! -f dist/cli/orgweave.cjs ]]; then
          npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund
          node scripts/build.js
        fi

    - name: Run orgweave
      id: orgweave
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs reach the script only through the environment, so that the shell never runs a value as code.
      env:
        SITE: ${{ inputs.site }}
        DOCUMENTS: ${{ inputs.documents }}
        SINCE: ${{ inputs.since }}
        STRICT: ${{ inputs.strict }}
        EVENT_BASE: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh"

    - uses: actions/upload-pages-artifact@v5
      if: steps.orgweave.outputs.site != ''
      with:
        path: ${{ steps.orgweave.outputs.site }}
        # A site links to its copies of files such as .zshrc, which the upload leaves out by default.
        include-hidden-files: true
