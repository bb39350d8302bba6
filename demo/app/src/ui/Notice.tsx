import { Stack, Text } from "@mantine/core";
import type { PropsWithChildren } from "react";
import { Icon, type IconName } from "./Icon";

type Props = PropsWithChildren<{ icon: IconName; title: string; "aria-label"?: string }>;

export function Notice({ icon, title, children, ...rest }: Props) {
  return (
    <Stack align="center" justify="center" h="100%" p="xl" c="text-secondary" {...rest}>
      <Icon name={icon} size={40} />
      <Text fz="lg" fw={700} ta="center">
        {title}
      </Text>
      {children}
    </Stack>
  );
}
