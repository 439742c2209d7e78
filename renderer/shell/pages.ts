import { Activity, Bot, HeartPulse, LifeBuoy, Map as MapIcon, QrCode } from '@lucide/vue'
import type { Component } from 'vue'
import FilterPage from '../features/filter/FilterPage.vue'
import HealthPage from '../features/health/HealthPage.vue'
import MapPage from '../features/map/MapPage.vue'
import RobotPage from '../features/robot/RobotPage.vue'
import TagsPage from '../features/tags/TagsPage.vue'
import WheelsPage from '../features/wheels/WheelsPage.vue'

export type PageId = 'robot' | 'wheels' | 'filter' | 'tags' | 'map' | 'health'

export const PAGES: { id: PageId; label: string; icon: Component; view: Component }[] = [
  { id: 'robot', label: 'Robot', icon: Bot, view: RobotPage },
  { id: 'wheels', label: 'Wheels', icon: LifeBuoy, view: WheelsPage },
  { id: 'filter', label: 'Filter', icon: Activity, view: FilterPage },
  { id: 'tags', label: 'Tags', icon: QrCode, view: TagsPage },
  { id: 'map', label: 'Map', icon: MapIcon, view: MapPage },
  { id: 'health', label: 'Health', icon: HeartPulse, view: HealthPage },
]
