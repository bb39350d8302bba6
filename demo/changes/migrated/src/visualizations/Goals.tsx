import { Box, Flex, Stack } from "@mantine/core";
import type { Table } from "../api/types";
import S from "./Goals.module.css";

export function Goals({ data }: { data: Table }) {
  return (
    <Stack gap="lg" pt={12}>
      {data.rows.map(([label, percent]) => (
        <Flex key={label} align="center" gap="md">
          <Box className={S.label} w={{ base: 190, md: 240 }} c="text-secondary">
            {label}
          </Box>
          <Box className={S.track} flex={1} bg="border">
            <Box w={`${percent}%`} h={10} bg="accent1" />
          </Box>
          <Box w={40} fw={700} ta="right">{`${percent}%`}</Box>
        </Flex>
      ))}
    </Stack>
  );
}
