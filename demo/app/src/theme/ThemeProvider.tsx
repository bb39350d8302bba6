import createCache from "@emotion/cache";
import { CacheProvider } from "@emotion/react";
import { MantineProvider } from "@mantine/core";
import type { PropsWithChildren } from "react";
import { nonce } from "../bootstrap";
import { GlobalStyles } from "./GlobalStyles";
import { theme } from "./theme";
import { useScheme } from "./use-scheme";

const cache = createCache({ key: "emotion", nonce });

export function ThemeProvider({ children }: PropsWithChildren) {
  const scheme = useScheme();
  return (
    <CacheProvider value={cache}>
      <MantineProvider
        theme={theme}
        forceColorScheme={scheme}
        classNamesPrefix="mb-mantine"
        getStyleNonce={() => nonce}
      >
        <GlobalStyles scheme={scheme} />
        {children}
      </MantineProvider>
    </CacheProvider>
  );
}
