import { Stack } from "@mantine/core";
import { type FormEvent, useState } from "react";
import { request } from "../api/client";
import { useLocation } from "../location";
import { Notice } from "../ui/Notice";
import { PrimaryButton } from "../ui/PrimaryButton.styled";

export function LoginPage() {
  const { query } = useLocation();
  const [isRefused, setRefused] = useState(false);

  function signIn(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    request("POST", "session", Object.fromEntries(new FormData(event.currentTarget))).then(
      () => location.assign(`.${query.get("redirect") ?? "/"}`),
      () => setRefused(true),
    );
  }

  return (
    <Notice icon="logo" title="Sign in to Metabase">
      <form onSubmit={signIn} data-testid="login-page">
        <Stack gap="sm" w={280}>
          <input name="username" aria-label="Email address" placeholder="Email address" />
          <input name="password" aria-label="Password" placeholder="Password" type="password" />
          <PrimaryButton>Sign in</PrimaryButton>
          {isRefused && <div role="alert">That email and password do not match.</div>}
        </Stack>
      </form>
    </Notice>
  );
}
