import { Flex, UnstyledButton } from "@mantine/core";
import { type PropsWithChildren, type ReactNode, useEffect, useState } from "react";
import type { Entity } from "../api/types";
import { showToast } from "../store";
import { PageWidth } from "./PageWidth.styled";
import S from "./EntityHeader.module.css";
import { IconButton } from "./IconButton";

const LAST_EDIT_SHOWN_MS = 4000;

function timeAgo(timestamp: string) {
  const seconds = Math.round((Date.parse(timestamp) - Date.now()) / 1000);
  const format = new Intl.RelativeTimeFormat("en");
  return seconds > -120 ? format.format(seconds, "second") : format.format(Math.round(seconds / 60), "minute");
}

export function EntityHeader({ entity, menu, children }: PropsWithChildren<{ entity: Entity; menu?: ReactNode }>) {
  const lastEdit = entity["last-edit-info"];
  const [isResting, setResting] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setResting(true), LAST_EDIT_SHOWN_MS);
    return () => clearTimeout(timer);
  }, []);

  return (
    <header className={S.root}>
      <PageWidth>
        <Flex align="center" justify="space-between" h={72}>
          <Flex direction="column" align="flex-start" className={lastEdit && isResting ? S.resting : undefined}>
            <h1 className={S.title}>{entity.name}</h1>
            {lastEdit && (
              <UnstyledButton className={S.lastEdit} data-testid="revision-history-button">
                {`Edited ${timeAgo(lastEdit.timestamp)}`}
              </UnstyledButton>
            )}
          </Flex>
          <Flex gap="xs" c="text-secondary">
            <IconButton icon="share" label="Share" onClick={() => showToast("Sharing is off in this demo")} />
            <IconButton icon="bookmark" label="Bookmark" onClick={() => showToast("Bookmarked")} />
            {menu}
          </Flex>
        </Flex>
        {children}
      </PageWidth>
    </header>
  );
}
