import { useResource } from "../api/use-resource";
import { Loading } from "../ui/Loading";
import { ItemList, ItemRow } from "./CollectionPage.styled";

export function CollectionPage() {
  const items = useResource<{ data: { name: string }[] }>("collection/root/items")?.data;
  if (!items) return <Loading />;
  return (
    <ItemList>
      {items.map(({ name }) => (
        <ItemRow key={name}>{name}</ItemRow>
      ))}
    </ItemList>
  );
}
