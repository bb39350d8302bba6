import type { Table } from "../api/types";
import { Fill, Goal, GoalLabel, GoalList, Percent, Track } from "./Goals.styled";

export function Goals({ data }: { data: Table }) {
  return (
    <GoalList>
      {data.rows.map(([label, percent]) => (
        <Goal key={label}>
          <GoalLabel>{label}</GoalLabel>
          <Track>
            <Fill percent={percent} />
          </Track>
          <Percent>{`${percent}%`}</Percent>
        </Goal>
      ))}
    </GoalList>
  );
}
