name: orgweave
description: Check that a README is what its sources say, or build a site from them for GitHub Pages.

inputs:
  site:
    description: >-
      A folder, such as "site". If it is given, the action builds a site there and uploads it for
      actions/deploy-pages, instead of running the check.
  documents:
    description: The documents or globs, one on each line. By default they are those of a bare "orgweave check".
  working-directory:
    description: The folder in which orgweave runs.
    default: .
  since:
    description: >-
      The revision that the check compares line numbers and names with. By default it is the base of the pull
      request, or the commit before the push.
  strict:
    description: If this is "true", warnings fail the check too.
    default: "false"
  node-version:
    description: The version of Node to set up. An empty value keeps the runner's own Node.
    default: "24"

# Inputs reach the scripts only through the environment, so that the shell never runs a value as code.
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

    - name: Check
      if: inputs.site == ''
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        DOCUMENTS: ${{ inputs.documents }}
        STRICT: ${{ inputs.strict }}
        SINCE: ${{ inputs.since }}
        EVENT_BASE: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh" check

    - name: Build the site
      if: inputs.site != ''
      id: site
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        DOCUMENTS: ${{ inputs.documents }}
        SITE: ${{ inputs.site }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh" site

    - uses: actions/upload-pages-artifact@v5
      if: inputs.site != ''
      with:
        path: ${{ steps.site.outputs.folder }}
        # A site links to its copies of files such as .zshrc, which the upload leaves out by default.
        include-hidden-files: true
