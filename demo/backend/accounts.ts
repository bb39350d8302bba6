import type { User } from "../app/src/api/types.js";

export const ADMIN = { id: 1, email: "admin@metabase.test", password: "demo-admin-password", first_name: "Admin" };
export const ANALYST = {
  id: 2,
  email: "analyst@metabase.test",
  password: "demo-analyst-password",
  first_name: "Analyst",
};
export const API_KEY_USER = { id: 3, email: "api-key@metabase.test", first_name: "Robot" };
export const API_KEY = "mb_demo-key-that-opens-nothing-else";

export function userOf({ id, email, first_name }: Pick<User, "id" | "email" | "first_name">): User {
  // An API key's user has never opened a question, and so stays a newcomer.
  const is_qbnewb = id === API_KEY_USER.id;
  return { id, email, first_name, is_superuser: id !== ANALYST.id, is_qbnewb, personal_collection_id: null };
}
