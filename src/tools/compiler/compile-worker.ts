import { serve } from "../../lib/workers";
import { compile } from "./compile";

serve({ compile });
