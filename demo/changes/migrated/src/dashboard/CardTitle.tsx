import { Box } from "@mantine/core";
import S from "./CardTitle.module.css";

export function CardTitle({ children }: { children: string }) {
  return (
    <Box flex="none" c="text-primary">
      <Box component="h3" className={S.title} m={0} fz="md" fw={700}>
        {children}
      </Box>
    </Box>
  );
}
