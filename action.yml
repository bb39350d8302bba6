name: mb-visual-check
description: Compare pages before and after a change, in both themes and at both widths, and say what changed and why.

inputs:
  pages:
    description: The pages to compare, one a line. Without any, those of the config file.
  pages-from:
    description: A file that lists pages.
  url:
    description: The running app. Default MB_VISUAL_URL, or http://localhost:3000.
  base:
    description: Compare with the merge base of this ref and HEAD.
  since:
    description: Compare with the last commit before this time.
  before-url:
    description: Compare with a second running instance.
  baseline:
    description: Compare with the earlier run in this folder.
  shard:
    description: Take one share of the pages, such as 2/4.
  merge:
    description: Join the shards in this folder instead of comparing pages.
  fail-on:
    description: changed, unstable or never. Errors always fail.
  allow-empty:
    description: Pass when no change reaches the pages.
    default: "false"
  args:
    description: Further arguments, one a line, such as --theme=dark. No shell reads them, so they take no quotes.
  working-directory:
    description: The folder to run in.
    default: .
  artifact:
    description: The name under which the run is uploaded. Empty for no upload.
    default: visual-check
  comment:
    description: Keep one comment with the summary on the pull request.
    default: "false"
  token:
    description: The token for the comment. It needs write access to pull requests.
    default: ${{ github.token }}

outputs:
  status:
    description: same, changed, unstable, new, empty or error.
    value: ${{ steps.check.outputs.status }}
  dir:
    description: The run's folder. Empty if the run wrote none.
    value: ${{ steps.check.outputs.dir }}

runs:
  using: composite
  steps:
    - name: Build mb-visual-check
      shell: bash
      env:
        MERGE: ${{ inputs.merge }}
      run: |
        cd "$GITHUB_ACTION_PATH"
        [ -f dist/cli/main.js ] || node scripts/setup.js
        # The runner's own Chrome can differ from job to job. Playwright's is pinned by the lockfile.
        if [ -z "$MERGE" ] && [ -z "${MB_VISUAL_BROWSER:-}" ]; then
          node node_modules/@playwright/test/cli.js install chromium-headless-shell
        fi

    - name: Compare
      id: check
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        PAGES: ${{ inputs.pages }}
        PAGES_FROM: ${{ inputs.pages-from }}
        URL: ${{ inputs.url }}
        BASE: ${{ inputs.base }}
        SINCE: ${{ inputs.since }}
        BEFORE_URL: ${{ inputs.before-url }}
        BASELINE: ${{ inputs.baseline }}
        SHARD: ${{ inputs.shard }}
        MERGE: ${{ inputs.merge }}
        FAIL_ON: ${{ inputs.fail-on }}
        ALLOW_EMPTY: ${{ inputs.allow-empty }}
        ARGS: ${{ inputs.args }}
      run: |
        command=()
        option() { [ -z "$2" ] || command+=("--$1=$2"); }
        lines() { while read -r line; do [ -z "$line" ] || command+=("$line"); done <<<"$1"; }

        out=$(mktemp -d "$RUNNER_TEMP/visual-check.XXXXXX")
        [ -z "$MERGE" ] || command+=(merge)
        option out "$out"
        option pages-from "$PAGES_FROM"
        option url "$URL"
        option base "$BASE"
        option since "$SINCE"
        option before-url "$BEFORE_URL"
        option baseline "$BASELINE"
        option shard "$SHARD"
        option fail-on "$FAIL_ON"
        [ "$ALLOW_EMPTY" != true ] || command+=(--allow-empty)
        lines "$ARGS"
        command+=(--)
        lines "${MERGE:-$PAGES}"

        # The verdict waits for the last step, so that a failed run is uploaded and commented on too.
        code=0
        node "$GITHUB_ACTION_PATH/dist/cli/main.js" "${command[@]}" || code=$?
        status=error
        if [ -f "$out/report.json" ]; then
          status=$(node -p 'require(process.argv[1]).status' "$out/report.json")
          echo "dir=$out" >>"$GITHUB_OUTPUT"
        fi
        printf 'status=%s\ncode=%s\n' "$status" "$code" >>"$GITHUB_OUTPUT"

    - name: Upload the run
      id: upload
      if: steps.check.outputs.dir != '' && inputs.artifact != ''
      uses: actions/upload-artifact@v7
      with:
        name: ${{ inputs.artifact }}
        path: ${{ steps.check.outputs.dir }}
        overwrite: true

    - name: Comment on the pull request
      if: steps.check.outputs.dir != '' && inputs.comment == 'true'
      shell: bash
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        DIR: ${{ steps.check.outputs.dir }}
        LINK: ${{ steps.upload.outputs.artifact-url }}
      run: node "$GITHUB_ACTION_PATH/dist/cli/main.js" comment "$DIR" ${LINK:+--link "$LINK"}

    - name: Give the verdict
      shell: bash
      env:
        CODE: ${{ steps.check.outputs.code }}
      run: exit "$CODE"
