const LINK = /<a href="([^"]*)"[^>]*>([^<]*)<\/a>/g;

/**
 * Lists the address of each asset in the report that rspack and webpack serve. Returns undefined if a copy of the
 * assets could not run the page.
 * @param scripts The scripts of the app's page. They show where assets really are, since the report has only the
 * configured path.
 */
export function assetsIn(report: string, server: URL, scripts: URL[]): string[] | undefined {
  // Such a build compiles a module only once a page has asked for it, and delivers it as a hot update.
  if (report.includes("lazy-compilation-proxy")) return undefined;

  const compilations = report.split("<h2>").map((part) => {
    const assets = [...part.matchAll(LINK)]
      .map(([, href = "", name = ""]) => ({ href, name }))
      .filter(({ name }) => !name.includes(".hot-update."));
    return {
      assets,
      base: baseOf(
        assets.map(({ name }) => name),
        scripts,
      ),
    };
  });
  if (compilations.every(({ base }) => base === undefined)) return undefined;
  return compilations.flatMap(({ assets, base }) =>
    assets.flatMap(({ href, name }) => (base ? URL.parse(name, base) : URL.parse(href, server.origin))?.href ?? []),
  );
}

function baseOf(names: string[], scripts: URL[]): string | undefined {
  for (const { origin, pathname } of scripts) {
    const [name] = names.filter((one) => pathname.endsWith(`/${one}`)).sort((a, b) => b.length - a.length);
    if (name) return origin + pathname.slice(0, -name.length);
  }
  return undefined;
}
