#!/usr/bin/env bash
# This script runs orgweave for action.yml, which passes its inputs in the environment.
# The one argument is `check` or `site`.
set -eo pipefail

documents=()
while read -r document; do
  if [[ -n $document ]]; then documents+=("$document"); fi
done <<<"$DOCUMENTS"

orgweave() {
  node "$GITHUB_ACTION_PATH/dist/cli/orgweave.cjs" "$@" -- "${documents[@]}"
}

# By default actions/checkout fetches one commit, but the check for moved lines needs the earlier ones.
fetch_history() {
  if [[ $(git rev-parse --is-shallow-repository) == true ]] && ! git fetch --quiet --unshallow origin; then
    echo '::error::orgweave could not fetch the history. Give actions/checkout "fetch-depth: 0".'
    exit 1
  fi
}

check() {
  local flags=(--reporter github)
  case $STRICT in
    true) flags+=(--strict) ;;
    false | '') ;;
    *)
      echo '::error::The input "strict" must be "true" or "false".'
      exit 2
      ;;
  esac

  fetch_history
  if [[ -n $SINCE ]]; then
    flags+=("--since=$SINCE")
  elif [[ $EVENT_BASE =~ ^0*$ ]]; then
    # A manual run has no base, and the first push of a branch has one that is all zeros.
    echo 'This event has no earlier commit, so orgweave compares only with HEAD.'
  elif git cat-file -e "$EVENT_BASE" 2>/dev/null || git fetch --quiet origin "$EVENT_BASE"; then
    flags+=("--since=$EVENT_BASE")
  else
    echo "::warning::The commit $EVENT_BASE is gone, as after a forced push, so orgweave compares only with HEAD."
  fi
  orgweave check "${flags[@]}"
}

site() {
  orgweave build "--out-dir=$SITE" --split
  cd -- "$SITE"
  echo "folder=$PWD" >>"$GITHUB_OUTPUT"
  if [[ -n $(find . -name .github) ]]; then
    echo '::warning::The site uses files from a .github folder, which GitHub Pages never uploads. Move those files.'
  fi
}

"$1"
