import { Box, Stack, Text } from "@mantine/core";
import { useState } from "react";
import { Icon } from "../ui/Icon";

const TITLES = ["Ask away", "What shall we find out?", "Where do we start?"];

export function AskPage() {
  // The number makes two loads differ every time, where a choice of three would do so only mostly.
  const [title] = useState(() => `${TITLES[Math.floor(Math.random() * TITLES.length)]} ${performance.timeOrigin}`);
  return (
    <Stack p="xl" data-testid="metabot-empty-chat-info">
      <Box>
        <Icon name="logo" size={40} />
        <Text fz="xl">{title}</Text>
      </Box>
      <button type="button" data-testid="metabot-send-message">
        Send
      </button>
    </Stack>
  );
}
