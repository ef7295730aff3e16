import { serve } from "../../lib";
import { validate } from "./validate";

serve({ validate });
