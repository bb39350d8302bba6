import { Notice } from "../ui/Notice";

export function ErrorPage({ status }: { status: number }) {
  if (status === 404) return <Notice icon="home" title="We're a little lost..." aria-label="error page" />;
  if (status === 403) return <Notice icon="key" title="Sorry, you don’t have permission to see that." />;
  return <Notice icon="warning" title="Something’s gone wrong" />;
}
