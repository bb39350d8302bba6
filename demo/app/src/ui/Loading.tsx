import { Flex, Loader } from "@mantine/core";

export function Loading() {
  return (
    <Flex align="center" justify="center" h="100%" data-testid="loading-indicator">
      <Loader size="sm" />
    </Flex>
  );
}
