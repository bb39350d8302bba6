import type { Card, Dashboard, DashCard, Row } from "../app/src/api/types.js";

export const PUBLIC_UUID = "5b1f6a0e-3c0d-4a55-9d27-0e6f1c7a8b42";
export const FORBIDDEN_DASHBOARD = 403;
/** The only one whose filter works. It is in no listed collection. */
export const FILTERED_DASHBOARD = 50;
/** On dashboard 1 and no other. */
export const FAULTY_CARD = 5;

export type StoredCard = Card & { columns: string[]; rows: Row[] };
export type StoredDashboard = Omit<Dashboard, "last-edit-info">;

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const monthly = (values: number[]): Row[] => values.map((value, month) => [MONTHS[month] ?? "", value]);

function trend(id: number, name: string, values: [number, number], prefix = ""): StoredCard {
  const rows = Object.entries({ Nov: values[0], Dec: values[1] });
  return { id, name, display: "smartscalar", prefix, collection_id: 2, columns: ["Month", name], rows };
}

export const CARDS: StoredCard[] = [
  trend(1, "Revenue", [164_200, 184_650], "$"),
  trend(2, "Orders", [2_310, 2_498]),
  trend(3, "New customers", [642, 618]),
  trend(4, "Average order", [71, 74], "$"),
  {
    id: FAULTY_CARD,
    name: "Revenue by month",
    display: "area",
    prefix: "$",
    collection_id: 1,
    columns: ["Month", "Revenue"],
    rows: monthly([82e3, 91e3, 88e3, 104e3, 118e3, 112e3, 127e3, 141e3, 136e3, 152e3, 164_200, 184_650]),
  },
  {
    id: 6,
    name: "Sales by category",
    display: "pie",
    collection_id: 1,
    columns: ["Category", "Orders"],
    rows: Object.entries({ Widgets: 920, Gadgets: 710, Gizmos: 520, Doohickeys: 348 }),
  },
  {
    id: 7,
    name: "Orders by source",
    display: "bar",
    collection_id: 1,
    columns: ["Source", "Orders"],
    rows: Object.entries({ Search: 780, Direct: 610, Email: 455, Social: 372, Partners: 281 }),
  },
  {
    id: 8,
    name: "Best-selling products",
    display: "table",
    prefix: "$",
    collection_id: 1,
    columns: ["Product", "Revenue", "Category"],
    rows: [
      ["Copper desk lamp", 18_420, "Gadgets"],
      ["Linen tote bag", 15_975, "Widgets"],
      ["Steel water bottle", 14_310, "Gizmos"],
      ["Walnut phone stand", 11_860, "Doohickeys"],
      ["Wool throw blanket", 9_740, "Widgets"],
    ],
  },
  {
    id: 9,
    name: "Progress to yearly goals",
    display: "progress",
    collection_id: 1,
    columns: ["Region", "Percent"],
    rows: Object.entries({ "North America": 92, "Europe and the Middle East": 78, "Asia Pacific": 64 }),
  },
];

/** Each place is a card id, a width in columns of 24, a height in rows, and perhaps a tab id. */
function layOut(dashboardId: number, places: [number, number, number, number?][]): DashCard[] {
  return places.map(([cardId, size_x, size_y, tab], index) => {
    const { columns: _columns, rows: _rows, ...card } = CARDS[cardId - 1] as StoredCard;
    return { id: dashboardId * 100 + index, card, size_x, size_y, dashboard_tab_id: tab ?? null };
  });
}

const GENERATED = Array.from({ length: 200 }, (_, index): StoredDashboard => {
  const id = 100 + index;
  const dashcards = layOut(id, [
    [1 + (id % 4), 12, 3],
    [1 + ((id + 1) % 4), 12, 3],
  ]);
  return { id, name: `Store ${id}`, collection_id: index < 100 ? 3 : 4, tabs: [], dashcards };
});

export const DASHBOARDS: StoredDashboard[] = [
  {
    id: 1,
    name: "Sales overview",
    collection_id: 1,
    tabs: [],
    dashcards: layOut(1, [
      [1, 6, 3],
      [2, 6, 3],
      [3, 6, 3],
      [4, 6, 3],
      [5, 16, 6],
      [6, 8, 6],
      [7, 12, 6],
      [8, 12, 6],
      [9, 24, 4],
    ]),
  },
  {
    id: 2,
    name: "Customers and products",
    collection_id: 1,
    tabs: [
      { id: 1, name: "Customers" },
      { id: 2, name: "Products" },
    ],
    dashcards: layOut(2, [
      [3, 12, 3, 1],
      [4, 12, 3, 1],
      [7, 24, 6, 1],
      [6, 10, 6, 2],
      [8, 14, 6, 2],
    ]),
  },
  {
    id: FILTERED_DASHBOARD,
    name: "Regional goals",
    collection_id: 99,
    tabs: [],
    parameters: [{ id: "a1b2c3", name: "Region", slug: "region" }],
    dashcards: layOut(FILTERED_DASHBOARD, [[9, 24, 4]]),
  },
  ...GENERATED,
];

export const COLLECTIONS = [
  { id: 1, name: "Sales", collection_id: null },
  { id: 2, name: "Key numbers", collection_id: 1 },
  { id: 3, name: "Stores", collection_id: null },
  { id: 4, name: "Franchises", collection_id: 3 },
];
