import { Box, Flex } from "@mantine/core";
import { useEffect, useState } from "react";
import { runQuery } from "../api/client";
import type { Card, Dataset } from "../api/types";
import { useResource } from "../api/use-resource";
import { EntityHeader } from "../ui/EntityHeader";
import { Loading } from "../ui/Loading";
import { Visualization } from "../visualizations/Visualization";
import { NewcomerModal } from "./NewcomerModal";

export function QuestionPage({ id }: { id: number }) {
  const card = useResource<Card>(`card/${id}`);
  const [dataset, setDataset] = useState<Dataset>();
  useEffect(() => {
    if (card) void runQuery("POST", `card/${card.id}/query`).then(setDataset);
  }, [card]);

  if (!card) return <Loading />;
  return (
    <Flex direction="column" h="100%" bg="background-primary" data-testid="query-builder-root">
      <EntityHeader entity={card} />
      <Flex direction="column" flex={1} mih={0} p="xl">
        <Visualization card={card} dataset={dataset} />
      </Flex>
      {dataset?.status === "completed" && (
        <Flex justify="space-between" px="lg" py={12} c="text-secondary" bg="background-secondary">
          <Box>{`Showing ${dataset.data.rows.length} rows`}</Box>
          <Box data-testid="execution-time">{`${dataset.running_time} ms`}</Box>
        </Flex>
      )}
      <NewcomerModal />
    </Flex>
  );
}
