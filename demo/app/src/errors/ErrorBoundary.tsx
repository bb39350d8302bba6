import { Component, type PropsWithChildren, type ReactNode } from "react";
import { Icon } from "../ui/Icon";

export class ErrorBoundary extends Component<PropsWithChildren<{ fallback?: ReactNode; onError?(): void }>> {
  state = { hasError: false };

  static getDerivedStateFromError() {
    return { hasError: true };
  }

  componentDidCatch() {
    this.props.onError?.();
  }

  render() {
    if (!this.state.hasError) return this.props.children;
    return (
      this.props.fallback ?? (
        <div data-testid="error-boundary">
          <Icon name="warning" />
        </div>
      )
    );
  }
}
