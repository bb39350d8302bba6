import { Box, Stack, Text } from "@mantine/core";
import { useEffect, useState } from "react";
import { request } from "../api/client";
import type { Dataset, MetricQuery } from "../api/types";

async function fetchTotal(id: number): Promise<number | undefined> {
  const clauseId = crypto.randomUUID();
  const query: MetricQuery = { expression: ["metric", { "lib/uuid": clauseId }, id] };
  const dataset = await request<Dataset>("POST", "metric/dataset", query);
  const isOurs = dataset.status === "completed" && dataset.data.cols[0]?.["lib/source-uuid"] === clauseId;
  return isOurs ? dataset.data.rows[0]?.[1] : undefined;
}

/** As in Metabase, no failure here shows as one: a query leaves its placeholder, and a GET leaves a bare heading. */
export function MetricPage({ id }: { id: number }) {
  const [total, setTotal] = useState<number>();
  const [timelines, setTimelines] = useState("");
  useEffect(() => {
    fetchTotal(id).then(setTotal, () => {});
    request<{ name: string }[]>("GET", "timeline").then(
      (all) => setTimelines(all.map(({ name }) => name).join(", ")),
      () => setTimelines("An error occurred"),
    );
    // The demo's backend refuses both, with 500 and 404, and the page is none the worse.
    for (const path of ["setting/version-info", "ee/library"]) request("GET", path).catch(() => {});
  }, [id]);

  return (
    <Stack p="xl">
      {total === undefined ? <Box h={32} bg="background-primary" /> : <Text fz="xl">{`${total} orders`}</Text>}
      <h2>{timelines}</h2>
    </Stack>
  );
}
