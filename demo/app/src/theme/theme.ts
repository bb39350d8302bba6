import { colorsTuple, createTheme, rem } from "@mantine/core";
import { palettes } from "./colors";

export const theme = createTheme({
  fontFamily: "Lato, sans-serif",
  primaryColor: "brand",
  colors: Object.fromEntries(Object.keys(palettes.light).map((name) => [name, colorsTuple(`var(--mb-color-${name})`)])),
  spacing: { xs: rem(4), sm: rem(8), md: rem(16), lg: rem(24), xl: rem(32) },
  radius: { xs: "4px", sm: "6px", md: "8px", xl: "40px" },
  fontSizes: { xs: rem(11), sm: rem(12), md: rem(14), lg: rem(17), xl: rem(21) },
  lineHeights: { xs: "100%", sm: "115%", md: "122%", lg: "138%", xl: "150%" },
  breakpoints: { xs: "23em", sm: "40em", md: "60em", lg: "80em", xl: "120em" },
});
