#!/usr/bin/env bash
# This script runs orgweave for action.yml, which passes its inputs in the environment.
set -eo pipefail

fail() {
  echo "::error::$1"
  exit 1
}

# Succeed if the input named $1 has the value "true". A misspelt value must not quietly switch a check off.
is_true() {
  [[ $2 =~ ^(true|false|)$ ]] || fail "The input \"$1\" must be \"true\" or \"false\"."
  [[ $2 == true ]]
}

# By default actions/checkout fetches one commit of the repository and of each submodule. The check for moved lines
# needs the earlier commits too.
fetch_history() {
  # shellcheck disable=SC2016 # The command is expanded later, once in each repository.
  local deepen='[ "$(git rev-parse --is-shallow-repository)" = false ] ||
    git fetch --quiet --unshallow --no-recurse-submodules origin'
  sh -c "$deepen" && git submodule --quiet foreach --recursive "$deepen"
}

# Print the commit from before the pull request or push, or nothing if there is none.
find_base() {
  if [[ ! $EVENT_BASE =~ ^0*$ ]] && { git cat-file -e "$EVENT_BASE" ||
    git fetch --quiet --no-recurse-submodules origin "$EVENT_BASE"; } 2>/dev/null; then
    echo "$EVENT_BASE"
  else
    # The first push of a branch has a base of all zeros, and a forced push may have lost its base.
    git merge-base HEAD "origin/$DEFAULT_BRANCH" 2>/dev/null || true
  fi
}

orgweave() {
  local document documents=()
  while read -r document; do
    if [[ -n $document ]]; then documents+=("$document"); fi
  done <<<"${DOCUMENTS//$'\r'/}"
  node "$GITHUB_ACTION_PATH/dist/cli/orgweave.cjs" "$@" -- "${documents[@]}"
}

check_flags=(--reporter github)
if is_true strict "$STRICT"; then check_flags+=(--strict); fi

fetch_history || fail 'orgweave could not fetch the history. Give actions/checkout "fetch-depth: 0".'
base=${SINCE:-$(find_base)}
if [[ -n $base && $base != "$(git rev-parse HEAD)" ]]; then
  check_flags+=("--since=$base")
else
  echo '::notice::There is no earlier commit to compare with, so orgweave may miss line numbers that have drifted.'
fi

if is_true site "$SITE"; then
  # The site gets a new folder outside the checkout, so that the upload holds nothing but what orgweave wrote.
  site=$(mktemp -d "$RUNNER_TEMP/orgweave-site.XXXXXX")
  site_flags=("--out-dir=$site" "--allow=$site" --split)
  if ! orgweave build "${site_flags[@]}"; then
    # Only the check can show the errors at their lines. It also reports the unwritten site as stale, which is noise.
    orgweave check "${site_flags[@]}" "${check_flags[@]}" | grep --invert-match ',title=stale-output::' || true
    fail 'orgweave could not build the site.'
  fi
  # A build only warns of drifted lines, so the check has to stop them.
  orgweave check "${site_flags[@]}" "${check_flags[@]}"
  echo "site=$site" >>"$GITHUB_OUTPUT"
else
  orgweave check "${check_flags[@]}"
fi
