import type { EChartsCoreOption } from "echarts/core";
import type { Card, Table } from "../api/types";
import type { Palette } from "../theme/colors";
import { formatNumber } from "./format";

export function chartOption({ display, prefix }: Card, { rows }: Table, palette: Palette): EChartsCoreOption {
  const text = { fontFamily: "Lato", fontSize: 12, color: palette["text-secondary"] };
  const series = { silent: true, data: rows.map(([name, value]) => ({ name, value })) };

  if (display === "pie") {
    return {
      animation: false,
      color: [palette.brand, palette.accent1, palette.accent2, palette.accent3],
      legend: {
        bottom: 0,
        width: 170,
        icon: "circle",
        itemWidth: 10,
        itemHeight: 10,
        selectedMode: false,
        textStyle: text,
      },
      series: {
        ...series,
        type: "pie",
        center: ["50%", "42%"],
        radius: ["48%", "74%"],
        padAngle: 2,
        label: { show: false },
        itemStyle: { borderRadius: 4 },
      },
    };
  }
  return {
    animation: false,
    color: [display === "bar" ? palette.accent2 : palette.brand],
    grid: { top: 12, right: 12, bottom: 24, left: 44 },
    xAxis: {
      type: "category",
      data: rows.map(([label]) => label),
      boundaryGap: display === "bar",
      axisLabel: text,
      axisTick: { show: false },
      axisLine: { lineStyle: { color: palette["border-strong"] } },
    },
    yAxis: {
      type: "value",
      axisLabel: { ...text, formatter: (value: number) => formatNumber(value, prefix, "compact") },
      splitLine: { lineStyle: { color: palette.border, type: "dashed" } },
    },
    series:
      display === "bar"
        ? { ...series, type: "bar", barWidth: "56%", itemStyle: { borderRadius: [4, 4, 0, 0] } }
        : { ...series, type: "line", smooth: 0.3, symbol: "circle", symbolSize: 6, areaStyle: { opacity: 0.16 } },
  };
}
