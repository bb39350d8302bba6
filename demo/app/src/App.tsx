import { useEffect } from "react";
import { CollectionPage } from "./collection/CollectionPage";
import { DashboardPage, PublicDashboardPage } from "./dashboard/DashboardPage";
import { ErrorBoundary } from "./errors/ErrorBoundary";
import { ErrorPage } from "./errors/ErrorPage";
import { HomePage } from "./home/HomePage";
import { redirect, redirectToLogin, useLocation } from "./location";
import { LoginPage } from "./login/LoginPage";
import { AskPage } from "./metabot/AskPage";
import { MetricPage } from "./metric/MetricPage";
import { Shell } from "./nav/Shell";
import { QuestionPage } from "./question/QuestionPage";
import { showErrorPage, useSelector } from "./store";
import { Notice } from "./ui/Notice";

function Redirect({ go }: { go(): void }) {
  useEffect(go, [go]);
  return null;
}

function Page({ path }: { path: string }) {
  const errorPage = useSelector((state) => state.app.errorPage);
  const [, kind, id = ""] = /^\/(dashboard(?=\/\d)|question(?=\/\d)|public\/dashboard)\/([^/]+)\/?$/.exec(path) ?? [];

  if (errorPage) return <ErrorPage status={errorPage.status} />;
  if (path === "/") return <HomePage />;
  if (path === "/collection/root") return <CollectionPage />;
  if (path === "/question/ask") return <AskPage />;
  if (path === "/metric/1") return <MetricPage id={1} />;
  if (kind === "dashboard") return <DashboardPage id={parseInt(id)} />;
  if (kind === "question") return <QuestionPage id={parseInt(id)} />;
  if (kind === "public/dashboard") return <PublicDashboardPage uuid={id} />;
  return <ErrorPage status={path === "/unauthorized" ? 403 : 404} />;
}

export function App() {
  const { path } = useLocation();
  const isSetUp = useSelector((state) => state.settings["has-user-setup"]);
  const user = useSelector((state) => state.currentUser);
  const page = (
    <ErrorBoundary onError={() => showErrorPage(500)} fallback={<ErrorPage status={500} />}>
      <Page path={path} />
    </ErrorBoundary>
  );

  if (!isSetUp) {
    return path === "/setup" ? (
      <Notice icon="logo" title="Welcome. Let’s get you set up." />
    ) : (
      <Redirect go={() => redirect("/setup")} />
    );
  }
  if (path.startsWith("/public/")) return page;
  if (path === "/auth/login") return <LoginPage />;
  if (!user) return <Redirect go={redirectToLogin} />;
  if (path.startsWith("/admin") && !user.is_superuser) return <Redirect go={() => redirect("/unauthorized")} />;
  return <Shell>{page}</Shell>;
}
