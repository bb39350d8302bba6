import { Box, Flex, UnstyledButton } from "@mantine/core";
import { Icon } from "../ui/Icon";
import S from "./FilterBar.module.css";

export function FilterBar({ filters }: { filters: { name: string; value: string }[] }) {
  return (
    <Flex wrap="wrap" gap="sm" py="md" c="text-secondary">
      {filters.map(({ name, value }) => (
        <UnstyledButton key={name} className={S.pill} px={12} py="xs">
          <Flex component="span" align="center" gap="sm">
            {value !== "All" && <Box component="span" className={S.dot} w={6} h={6} bg="brand" />}
            <span>{name}</span>
            <Box component="span" fw={700}>
              {value}
            </Box>
            <Icon name="chevron" size={12} />
          </Flex>
        </UnstyledButton>
      ))}
    </Flex>
  );
}
