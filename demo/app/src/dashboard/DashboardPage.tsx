import { runQuery } from "../api/client";
import type { Dashboard as DashboardData } from "../api/types";
import { useResource } from "../api/use-resource";
import { bootstrap } from "../bootstrap";
import { Loading } from "../ui/Loading";
import { Dashboard } from "./Dashboard";
import { EmbedFrame } from "./Dashboard.styled";
import { filtersOf } from "./filters";
import type { CardLoader } from "./use-datasets";

export function DashboardPage({ id }: { id: number }) {
  const dashboard = useResource<DashboardData>(`dashboard/${id}`);
  const filters = dashboard && filtersOf(dashboard);
  const load: CardLoader = (dashcard) =>
    runQuery("POST", `dashboard/${id}/dashcard/${dashcard.id}/card/${dashcard.card.id}/query`, filters);
  if (dashboard?.id === 1 && bootstrap.faults.pageCrash) throw new Error("The dashboard crashed");
  return dashboard ? <Dashboard dashboard={dashboard} load={load} /> : <Loading />;
}

export function PublicDashboardPage({ uuid }: { uuid: string }) {
  const path = `public/dashboard/${uuid}`;
  const dashboard = useResource<DashboardData>(path);
  const load: CardLoader = (dashcard) => runQuery("GET", `${path}/dashcard/${dashcard.id}/card/${dashcard.card.id}`);
  return (
    <EmbedFrame data-testid="embed-frame">
      {dashboard ? <Dashboard dashboard={dashboard} load={load} /> : <Loading />}
    </EmbedFrame>
  );
}
