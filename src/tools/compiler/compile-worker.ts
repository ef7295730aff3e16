import { serve } from "../../lib";
import { compile } from "./compile";

serve({ compile });
