# Compares the pages in mb-visual-check.config.ts with and without a pull request, and keeps one comment on it.
# Copy this to .github/workflows/, then set "your-org", the variables under env, and the toolchain.
name: Visual check

on:
  pull_request:
    paths: ["frontend/**", "enterprise/frontend/**"]

permissions:
  contents: read
  pull-requests: write

# An older run must not overwrite the comment of a newer one.
concurrency:
  group: visual-check-${{ github.ref }}
  cancel-in-progress: true

env:
  START_APP: bun run dev
  MB_VISUAL_URL: http://localhost:3000
  # The account of a throwaway instance. For any other, use secrets.
  MB_VISUAL_USERNAME: admin@metabase.test
  MB_VISUAL_PASSWORD: the-seeded-password

jobs:
  compare:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      # HEAD is the pull request merged into its target, so HEAD^1 is the target.
      - uses: actions/checkout@v6
        with:
          fetch-depth: 2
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
          base: HEAD^1
          allow-empty: true
          comment: true
