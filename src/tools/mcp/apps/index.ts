export { type AppSession, connectApp } from "./bridge";
export { allowedOrigins, allowOrigins, type AppPage, hostedPage, readAppPage } from "./page";
export { type AppView, appViewSchema } from "./view";
