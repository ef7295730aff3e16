export { beginSignIn, finishSignIn } from "./sign-in";
