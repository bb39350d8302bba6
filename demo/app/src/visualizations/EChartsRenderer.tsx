import { BarChart, LineChart, PieChart } from "echarts/charts";
import { GridComponent, LegendPlainComponent } from "echarts/components";
import { init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { useLayoutEffect, useRef, useState } from "react";
import type { Card, Table } from "../api/types";
import { palettes } from "../theme/colors";
import { useScheme } from "../theme/use-scheme";
import { chartOption } from "./chart-option";
import S from "./EChartsRenderer.module.css";

use([BarChart, LineChart, PieChart, GridComponent, LegendPlainComponent, SVGRenderer]);

const REMEASURE_MS = 300;

export function EChartsRenderer({ card, data }: { card: Card; data: Table }) {
  const ref = useRef<HTMLDivElement>(null);
  const scheme = useScheme();
  const [size, setSize] = useState<{ width: number; height: number }>();

  useLayoutEffect(() => {
    const container = ref.current as HTMLDivElement;
    function measure() {
      const { clientWidth: width, clientHeight: height } = container;
      setSize((old) => (old?.width === width && old.height === height ? old : { width, height }));
    }
    measure();
    let timer: number | undefined;
    const observer = new ResizeObserver(() => {
      clearTimeout(timer);
      timer = window.setTimeout(measure, REMEASURE_MS);
    });
    observer.observe(container);
    return () => {
      clearTimeout(timer);
      observer.disconnect();
    };
  }, []);

  useLayoutEffect(() => {
    if (!size) return;
    const chart = init(ref.current, null, { renderer: "svg", ...size });
    chart.setOption(chartOption(card, data, palettes[scheme]));
    return () => chart.dispose();
  }, [card, data, scheme, size]);

  return <div ref={ref} className={S.root} data-testid="chart-container" />;
}
