import type { Card, Table } from "../api/types";
import { Cell, HeaderCell, TableRoot, Tag } from "./DataTable.styled";
import { formatNumber } from "./format";

export function DataTable({ card, data }: { card: Card; data: Table }) {
  return (
    <TableRoot>
      <thead>
        <tr>
          {data.cols.map(({ display_name }) => (
            <HeaderCell key={display_name}>{display_name}</HeaderCell>
          ))}
        </tr>
      </thead>
      <tbody>
        {data.rows.map(([label, value, tag]) => (
          <tr key={label}>
            <Cell>{label}</Cell>
            <Cell>{formatNumber(value, card.prefix)}</Cell>
            <Cell>
              <Tag>{tag}</Tag>
            </Cell>
          </tr>
        ))}
      </tbody>
    </TableRoot>
  );
}
