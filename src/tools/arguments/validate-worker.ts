import { serve } from "../../lib/workers";
import { validate } from "./validate";

serve({ validate });
