import { useEffect, useState } from "react";
import { redirectToLogin } from "../location";
import { showErrorPage } from "../store";
import { ApiError, request } from "./client";

/** Undefined while loading. A failure replaces the page. */
export function useResource<Reply>(path: string): Reply | undefined {
  const [reply, setReply] = useState<Reply>();
  useEffect(() => {
    request<Reply>("GET", path).then(setReply, (error) => {
      const status = error instanceof ApiError ? error.status : 500;
      if (status === 401) redirectToLogin();
      else showErrorPage(status);
    });
  }, [path]);
  return reply;
}
