import { Component, type ReactNode } from "react";

interface Props {
  fallback: (error: unknown) => ReactNode;
  /** The children are tried again when this changes. */
  resetKey?: unknown;
  children: ReactNode;
}

interface State {
  failure?: { error: unknown };
  resetKey?: unknown;
}

export class ErrorBoundary extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { failure: { error } };
  }

  static getDerivedStateFromProps({ resetKey }: Props, state: State): State | null {
    return resetKey === state.resetKey ? null : { resetKey, failure: undefined };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    return failure ? this.props.fallback(failure.error) : this.props.children;
  }
}
