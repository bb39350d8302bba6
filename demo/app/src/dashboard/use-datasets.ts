import { useEffect, useState } from "react";
import type { DashCard, Dataset } from "../api/types";
import { setLoadingStatus } from "../store";

export type CardLoader = (dashcard: DashCard) => Promise<Dataset>;

/** Results by dashcard id, filled in as they arrive. */
export function useDatasets(dashcards: DashCard[], load: CardLoader): Record<number, Dataset> {
  const [datasets, setDatasets] = useState<Record<number, Dataset>>({});
  const ids = dashcards.map(({ id }) => id).join();
  useEffect(() => {
    setLoadingStatus("running");
    const loads = dashcards.map(async (dashcard) => {
      const dataset = await load(dashcard);
      setDatasets((loaded) => ({ ...loaded, [dashcard.id]: dataset }));
    });
    void Promise.all(loads).then(() => setLoadingStatus("complete"));
  }, [ids]);
  return datasets;
}
