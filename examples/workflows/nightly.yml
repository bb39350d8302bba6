# Each night, compares the pages in mb-visual-check.config.ts with how they looked a day earlier.
# Copy this to .github/workflows/, then set "your-org", the variables under env, and the toolchain.
name: Nightly visual check

on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read

env:
  START_APP: bun run dev
  MB_VISUAL_URL: http://localhost:3000
  # The account of a throwaway instance. For any other, use secrets.
  MB_VISUAL_USERNAME: admin@metabase.test
  MB_VISUAL_PASSWORD: the-seeded-password

jobs:
  # Shards start minutes apart, and "24 hours ago" could name another commit in each.
  plan:
    runs-on: ubuntu-latest
    outputs:
      since: ${{ steps.time.outputs.since }}
    steps:
      - id: time
        run: echo "since=$(node -p 'new Date(Date.now() - 24 * 3600_000).toISOString()')" >>"$GITHUB_OUTPUT"

  shard:
    needs: plan
    runs-on: ubuntu-latest
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
          persist-credentials: false

      # Install your toolchain and restore a seeded application database here.

      # The backend is healthy long before the front end is built. So this also waits for a page, and for its first script.
      - name: Start the app
        run: |
          bash -c "$START_APP" >"$RUNNER_TEMP/app.log" 2>&1 &
          await() {
            curl --silent --fail --retry 180 --retry-delay 5 --retry-all-errors --output "$RUNNER_TEMP/reply" "$1" ||
              { tail -n 100 "$RUNNER_TEMP/app.log"; exit 1; }
          }
          await "$MB_VISUAL_URL/api/health"
          await "$MB_VISUAL_URL/"
          script="$(grep -o 'src="http[^"]*\.js"' "$RUNNER_TEMP/reply" | head -n 1 | cut -d '"' -f 2 || true)"
          if [ -n "$script" ]; then await "$script"; fi

      - uses: your-org/mb-visual-check@main
        with:
          since: ${{ needs.plan.outputs.since }}
          shard: ${{ matrix.shard }}/${{ strategy.job-total }}
          allow-empty: true
          fail-on: never # The merge gives the verdict.
          artifact: visual-check-shard-${{ matrix.shard }}

  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: visual-check-shard-*
          path: shards

      - uses: your-org/mb-visual-check@main
        with:
          merge: shards
          allow-empty: true
