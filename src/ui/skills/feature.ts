import { GraduationCap } from "lucide-react";
import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const skillsFeature = {
  settings: {
    id: "skills",
    label: "Skills",
    group: "Knowledge",
    keywords: "Agent Skills, SKILL.md",
    Content: lazy(async () => (await import("./skill-settings")).SkillSettings),
  },
  records: { skills: { icon: GraduationCap } },
} satisfies Feature;
