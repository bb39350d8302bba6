import { Flex, Stack, Text } from "@mantine/core";
import { useEffect, useState } from "react";
import type { RecentItem } from "../api/types";
import { useResource } from "../api/use-resource";
import { showToast, useSelector } from "../store";
import { Icon } from "../ui/Icon";
import { Loading } from "../ui/Loading";
import { Banner } from "./Banner";
import S from "./HomePage.module.css";

const GREETINGS = ["Hello", "Good to see you", "Welcome back", "Hey there", "Greetings"];
const POPULAR: RecentItem[] = [
  { id: 1, name: "Sales overview", model: "dashboard" },
  { id: 2, name: "Customers and products", model: "dashboard" },
  { id: 7, name: "Orders by source", model: "card" },
];

function ItemLink({ item: { id, name, model } }: { item: RecentItem }) {
  const href = `${model === "card" ? "question" : "dashboard"}/${id}`;
  return (
    <Flex
      component="a"
      href={href}
      className={S.item}
      align="center"
      gap={12}
      w={280}
      p="md"
      c="brand"
      bg="background-primary"
    >
      <Icon name={model === "card" ? "chart" : "dashboard"} size={20} />
      <Text fw={700} c="text-primary">
        {name}
      </Text>
    </Flex>
  );
}

export function HomePage() {
  const user = useSelector((state) => state.currentUser);
  const [greeting] = useState(() => GREETINGS[Math.floor(Math.random() * GREETINGS.length)]);
  const recents = useResource<{ recents: RecentItem[] }>("activity/recents?context=views")?.recents;
  useEffect(() => showToast("Your sample data is up to date"), []);

  return (
    <Stack gap="lg" p="xl" data-testid="home-page">
      <Text fz="xl" fw={900} data-testid="greeting-message">{`${greeting}, ${user?.first_name}`}</Text>
      <Banner />
      {recents ? (
        <>
          <Text fw={700} c="text-secondary">
            {recents.length > 0 ? "Pick up where you left off" : "Popular here"}
          </Text>
          <Flex gap="md" wrap="wrap">
            {(recents.length > 0 ? recents : POPULAR).map((item) => (
              <ItemLink key={item.name} item={item} />
            ))}
          </Flex>
        </>
      ) : (
        <Loading />
      )}
    </Stack>
  );
}
