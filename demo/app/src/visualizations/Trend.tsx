import type { Card, Table } from "../api/types";
import { Icon } from "../ui/Icon";
import { formatNumber } from "./format";
import { latestChange } from "./latest-change";
import { Badge, Comparison, TrendRoot, Value } from "./Trend.styled";

export function Trend({ card, data }: { card: Card; data: Table }) {
  const { latest, isUp, percent } = latestChange(data);
  return (
    <TrendRoot>
      <Value>{formatNumber(latest, card.prefix)}</Value>
      <Comparison>
        <Badge isUp={isUp}>
          <Icon name={isUp ? "up" : "down"} size={12} />
          {percent}
        </Badge>
        vs. last month
      </Comparison>
    </TrendRoot>
  );
}
