import { Stack } from "@mantine/core";
import type { DashCard as DashCardData, Dataset } from "../api/types";
import { Visualization } from "../visualizations/Visualization";
import { CardTitle } from "./CardTitle";
import S from "./DashCard.module.css";

export function DashCard({ dashcard, dataset }: { dashcard: DashCardData; dataset?: Dataset }) {
  return (
    <Stack
      className={S.root}
      gap="sm"
      h="100%"
      px={{ base: "md", md: "lg" }}
      py="md"
      bg="background-primary"
      data-testid="dashcard"
      data-dashcard-key={dashcard.id}
    >
      <CardTitle>{dashcard.card.name}</CardTitle>
      <Visualization card={dashcard.card} dataset={dataset} />
    </Stack>
  );
}
