import { Box } from "@mantine/core";
import { useEffect } from "react";
import type { Dashboard as DashboardData, Tab } from "../api/types";
import { bootstrap } from "../bootstrap";
import { currentPath, redirect, useLocation } from "../location";
import { EntityHeader } from "../ui/EntityHeader";
import { PageWidth } from "../ui/PageWidth.styled";
import { Footer, FooterLink, Grid, GridItem, TabButton } from "./Dashboard.styled";
import { DashCard } from "./DashCard";
import { DashboardMenu } from "./DashboardMenu";
import { FilterBar } from "./FilterBar";
import { filtersOf } from "./filters";
import { type CardLoader, useDatasets } from "./use-datasets";

const FILTERS = [
  { name: "Date", value: "This year" },
  { name: "Region", value: "All" },
  { name: "Category", value: "All" },
];
const visitorNumber = String(crypto.getRandomValues(new Uint32Array(1))[0]);

function selectTab({ id, name }: Tab) {
  redirect(`${currentPath()}?tab=${id}-${name.toLowerCase()}${location.hash}`);
}

export function Dashboard({ dashboard, load }: { dashboard: DashboardData; load: CardLoader }) {
  const { tabs } = dashboard;
  const wantedTab = parseInt(useLocation().query.get("tab") ?? "");
  const selectedTab = tabs.find(({ id }) => id === wantedTab) ?? tabs[0];
  useEffect(() => selectedTab && selectTab(selectedTab), [selectedTab]);

  const dashcards = dashboard.dashcards.filter((dashcard) => dashcard.dashboard_tab_id === (selectedTab?.id ?? null));
  const datasets = useDatasets(dashcards, load);
  const filters = filtersOf(dashboard)?.map(({ name, value }) => ({ name, value: value ?? "All" }));

  return (
    <div data-testid="dashboard">
      <EntityHeader entity={dashboard} menu={<DashboardMenu id={dashboard.id} name={dashboard.name} />}>
        {selectedTab && (
          <div role="tablist">
            {tabs.map((tab) => (
              <TabButton key={tab.id} role="tab" aria-selected={tab === selectedTab} onClick={() => selectTab(tab)}>
                {tab.name}
              </TabButton>
            ))}
          </div>
        )}
      </EntityHeader>
      <PageWidth>
        <FilterBar filters={filters ?? FILTERS} />
        {bootstrap.faults.randomElement && (
          <Box mb="md" c="text-secondary" data-testid="visitor-number">{`Visitor ${visitorNumber}`}</Box>
        )}
        <Grid data-testid="dashboard-grid">
          {dashcards.map((dashcard) => (
            <GridItem
              key={dashcard.id}
              columnSpan={dashcard.size_x}
              rowSpan={dashcard.size_y}
              data-testid="dashcard-container"
            >
              <DashCard dashcard={dashcard} dataset={datasets[dashcard.id]} />
            </GridItem>
          ))}
        </Grid>
        <Footer>
          <span>Figures come from the sample database.</span>
          <FooterLink href="question/8">See the products</FooterLink>
        </Footer>
      </PageWidth>
    </div>
  );
}
