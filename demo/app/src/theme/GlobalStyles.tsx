import { css, Global } from "@emotion/react";
import { palettes, type Scheme } from "./colors";

const fontFaces = [400, 700, 900].map(
  (weight) => css`
    @font-face {
      font-family: Lato;
      font-weight: ${weight};
      src: url("app/fonts/Lato/lato-latin-${weight}-normal.woff2") format("woff2");
    }
  `,
);

const page = css`
  html,
  body,
  #root {
    height: 100%;
  }

  body {
    color: var(--mb-color-text-primary);
    background-color: var(--mb-color-background-secondary);
    line-height: 20px;
  }
`;

export function GlobalStyles({ scheme }: { scheme: Scheme }) {
  const tokens = Object.entries(palettes[scheme]).map(([name, value]) => `--mb-color-${name}: ${value};`);
  const colors = css`
    :root {
      ${tokens.join("\n")}
    }
  `;
  return (
    <>
      <Global styles={fontFaces} />
      <Global styles={page} />
      <Global styles={colors} />
    </>
  );
}
