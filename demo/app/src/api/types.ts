export interface User {
  id: number;
  email: string;
  first_name: string;
  is_superuser: boolean;
  is_qbnewb: boolean;
  personal_collection_id: number | null;
}

export interface Settings {
  "site-name": string;
  version: { tag: string };
  "has-user-setup": boolean;
  "setup-token": string | null;
  "color-scheme"?: string;
}

export interface Bootstrap extends Settings {
  faults: { pageCrash: boolean; randomElement: boolean; noLiveThemeSwitch: boolean; alwaysLight: boolean };
}

export interface Entity {
  id: number;
  name: string;
  collection_id: number | null;
  "last-edit-info"?: { timestamp: string };
}

export interface Card extends Entity {
  display: "smartscalar" | "area" | "bar" | "pie" | "table" | "progress";
  prefix?: string;
}

export interface DashCard {
  id: number;
  card: Card;
  size_x: number;
  size_y: number;
  dashboard_tab_id: number | null;
}

export interface Tab {
  id: number;
  name: string;
}

export interface Dashboard extends Entity {
  tabs: Tab[];
  dashcards: DashCard[];
  parameters?: { id: string; name: string; slug: string }[];
  last_used_param_values?: FilterValues;
}

/** By the parameter's id. */
export type FilterValues = Record<string, string>;

export interface Filter {
  id: string;
  name: string;
  value: string | null;
}

export interface MetricQuery {
  expression: ["metric", { "lib/uuid": string }, number];
}

export type Row = [label: string, value: number, ...details: string[]];

export interface Table {
  cols: { display_name: string; "lib/source-uuid"?: string }[];
  rows: Row[];
}

export type Dataset = { status: "completed"; running_time: number; data: Table } | { status: "failed"; error: string };

export interface RecentItem {
  id: number;
  name: string;
  model: "dashboard" | "card";
}
