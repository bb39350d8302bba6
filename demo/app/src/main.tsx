import "./theme/mantine.css";
import { createRoot } from "react-dom/client";
import { App } from "./App";
import { loadCurrentUser, loadSettings, store } from "./store";
import { ThemeProvider } from "./theme/ThemeProvider";

Object.assign(window, { Metabase: { store } });

void Promise.all([loadSettings(), loadCurrentUser()]).then(() => {
  createRoot(document.getElementById("root") as HTMLElement).render(
    <ThemeProvider>
      <App />
    </ThemeProvider>,
  );
});
