import { Flex, Stack, Text } from "@mantine/core";
import type { Card, Table } from "../api/types";
import { Icon } from "../ui/Icon";
import { formatNumber } from "./format";
import { latestChange } from "./latest-change";
import S from "./Trend.module.css";

export function Trend({ card, data }: { card: Card; data: Table }) {
  const { latest, isUp, percent } = latestChange(data);
  const tone = isUp ? "success" : "error";
  return (
    <Stack justify="space-between" gap={0} h="100%">
      <Text fz={32} fw={900} lh="44px">
        {formatNumber(latest, card.prefix)}
      </Text>
      <Flex align="center" gap="sm" c="text-secondary" fz="sm">
        <Flex className={S.badge} align="center" gap="xs" px="sm" py={2} c={tone} bg={`background-${tone}`} fw={700}>
          <Icon name={isUp ? "up" : "down"} size={12} />
          {percent}
        </Flex>
        vs. last month
      </Flex>
    </Stack>
  );
}
