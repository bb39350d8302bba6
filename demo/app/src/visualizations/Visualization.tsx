import { Box } from "@mantine/core";
import type { Card, Dataset } from "../api/types";
import { ErrorBoundary } from "../errors/ErrorBoundary";
import { Loading } from "../ui/Loading";
import { Notice } from "../ui/Notice";
import { Chart } from "./Chart";
import { DataTable } from "./DataTable";
import { Goals } from "./Goals";
import { Trend } from "./Trend";

const VIEWS = { smartscalar: Trend, table: DataTable, progress: Goals, area: Chart, bar: Chart, pie: Chart };

export function Visualization({ card, dataset }: { card: Card; dataset?: Dataset }) {
  const View = VIEWS[card.display];
  return (
    <Box flex={1} mih={0} data-testid="visualization-root">
      <ErrorBoundary>
        {!dataset && <Loading />}
        {dataset?.status === "failed" && <Notice icon="warning" title="There was a problem displaying this chart." />}
        {dataset?.status === "completed" && <View card={card} data={dataset.data} />}
      </ErrorBoundary>
    </Box>
  );
}
