/** The paths of each engine's files, from the app's folder. See build/engines-plugin.ts. */
declare module "virtual:engines" {
  const paths: Record<"sql" | "bash" | "python" | "vega" | "types", string[]>;
  export default paths;
}
