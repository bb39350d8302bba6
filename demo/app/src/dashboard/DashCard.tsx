import type { DashCard as DashCardData, Dataset } from "../api/types";
import { Visualization } from "../visualizations/Visualization";
import { CardTitle } from "./CardTitle";
import { DashCardRoot } from "./DashCard.styled";

export function DashCard({ dashcard, dataset }: { dashcard: DashCardData; dataset?: Dataset }) {
  return (
    <DashCardRoot data-testid="dashcard" data-dashcard-key={dashcard.id}>
      <CardTitle>{dashcard.card.name}</CardTitle>
      <Visualization card={dashcard.card} dataset={dataset} />
    </DashCardRoot>
  );
}
