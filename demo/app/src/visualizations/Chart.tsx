import { Skeleton } from "@mantine/core";
import { lazy, Suspense } from "react";
import type { Card, Table } from "../api/types";

const EChartsRenderer = lazy(async () => {
  // ECharts measures its labels once, so the font must be there first.
  const [chunk] = await Promise.all([
    import(/* webpackChunkName: "echarts" */ "./EChartsRenderer"),
    document.fonts.load("12px Lato"),
  ]);
  return { default: chunk.EChartsRenderer };
});

export function Chart(props: { card: Card; data: Table }) {
  return (
    <Suspense fallback={<Skeleton h="100%" />}>
      <EChartsRenderer {...props} />
    </Suspense>
  );
}
