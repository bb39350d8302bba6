import { Box } from "@mantine/core";
import S from "./Banner.module.css";

export function Banner() {
  return (
    <Box className={S.root} p="md" bg="background-hover">
      Everything here is sample data.
    </Box>
  );
}
