<script setup lang="ts">
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import CheckField from '../../components/CheckField.vue'
import LengthField from '../../components/LengthField.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import NumberField from '../../components/NumberField.vue'
import SplitPane from '../../components/SplitPane.vue'
import { clock, count, fixed, grouped } from '../../../main/text/format'
import { useSetting } from '../../shell/profile-store'
import LabView from './LabView.vue'
import { useTags } from './store'
import VerdictNotice from './VerdictNotice.vue'

const tags = useTags()
const towers = computed(() => tags.solution?.fixed.filter(({ kind }) => kind === 'watchtower') ?? [])
const rate = useSetting('tags', 'rate', 'the time grid')
const maxGap = useSetting('tags', 'max_gap', 'the longest gap')
const baseHeight = useSetting('tags', 'base_height', 'the height of the base')
const floorPrior = useSetting('tags', 'floor_prior', 'the floor prior')
const liveWindow = useSetting('tags', 'window', 'the live window')
</script>

<template>
  <SplitPane>
    <LabView />
    <template #side>
      <VerdictNotice />
      <template v-if="tags.solution">
        <NoticeBox v-if="tags.solution.findings.length" level="info">
          {{ count(tags.solution.findings.length, 'finding') }} about the tags.
          <template #action><AppButton @click="tags.step = 'attribute'">Review</AppButton></template>
        </NoticeBox>
        <div v-if="tags.solution.robots.length" class="card">
          <table class="table" aria-label="Robots">
            <thead>
              <tr>
                <th>Robot</th>
                <th class="number">Poses</th>
                <th class="number">Located for</th>
              </tr>
            </thead>
            <tbody>
              <tr v-for="{ name, stamps } in tags.solution.robots" :key="name">
                <th scope="row" class="wide clip">{{ name }}</th>
                <td class="number">{{ grouped(stamps.length) }}</td>
                <td class="number">{{ clock(stamps.length / tags.config.rate) }}</td>
              </tr>
            </tbody>
          </table>
        </div>
        <div v-if="towers.length" class="card">
          <table class="table" aria-label="Watchtowers">
            <thead>
              <tr>
                <th>Watchtower</th>
                <th v-for="axis in 'xyz'" :key="axis" class="number">{{ axis }}, m</th>
              </tr>
            </thead>
            <tbody>
              <tr v-for="{ name, pose } in towers" :key="name">
                <th scope="row" class="wide clip">{{ name }}</th>
                <td v-for="(value, axis) in pose.position" :key="axis" class="number">
                  {{ fixed(value, 3) }}
                </td>
              </tr>
            </tbody>
          </table>
        </div>
      </template>
      <details class="card flush">
        <summary>Settings</summary>
        <div class="settings stack">
          <div class="fields">
            <NumberField v-model="rate" label="Time grid" unit="Hz" positive />
            <NumberField v-model="maxGap" label="Longest gap to bridge" unit="s" positive />
            <LengthField v-model="baseHeight" label="Base above the floor" />
            <NumberField v-model="liveWindow" label="Live window" unit="s" positive />
          </div>
          <CheckField v-model="floorPrior" label="Keep robots on the floor" />
        </div>
      </details>
    </template>
  </SplitPane>
</template>

<style scoped>
div.card {
  padding: var(--s1);
}
.settings {
  padding: 0 var(--s3) var(--s3);
}
</style>
