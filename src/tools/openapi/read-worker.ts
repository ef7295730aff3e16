import { serve } from "../../lib";
import { readDocument } from "./read-document";

serve({ readDocument });
