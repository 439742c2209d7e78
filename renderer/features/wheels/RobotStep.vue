<script setup lang="ts">
import CheckField from '../../components/CheckField.vue'
import NumberField from '../../components/NumberField.vue'
import SplitPane from '../../components/SplitPane.vue'
import { useSetting } from '../../shell/profile-store'
import LengthField from '../../components/LengthField.vue'
import RobotDrawing from './RobotDrawing.vue'
import UnitSwitch from '../../components/UnitSwitch.vue'

const leftRadius = useSetting('wheels', 'left_radius', 'the left radius')
const rightRadius = useSetting('wheels', 'right_radius', 'the right radius')
const baseline = useSetting('wheels', 'baseline', 'the baseline')
const ticksPerRev = useSetting('encoders', 'ticks_per_rev', 'the counts per turn')
const gearRatio = useSetting('encoders', 'gear_ratio', 'the gear ratio')
const modulus = useSetting('encoders', 'modulus', 'where the counters wrap')
const swapped = useSetting('encoders', 'swapped', 'the sides')
const leftReversed = useSetting('encoders', 'left_reversed', 'the left sign')
const rightReversed = useSetting('encoders', 'right_reversed', 'the right sign')
</script>

<template>
  <SplitPane :side="480">
    <div class="card centred grow"><RobotDrawing /></div>
    <template #side>
      <section class="card stack">
        <div class="row">
          <h2 class="grow">What does the robot use today?</h2>
          <UnitSwitch />
        </div>
        <p class="muted">The values in its configuration or datasheet. The result is compared with these.</p>
        <div class="fields">
          <LengthField v-model="leftRadius" label="Left radius" positive :least="0.001" />
          <LengthField v-model="rightRadius" label="Right radius" positive :least="0.001" />
          <LengthField v-model="baseline" label="Baseline" positive :least="0.005" />
        </div>
      </section>
      <section class="card stack fill">
        <h2>Encoders</h2>
        <div class="fields">
          <NumberField v-model="ticksPerRev" label="Counts per turn" hint="Of the encoder’s shaft" positive />
          <NumberField v-model="gearRatio" label="Gear ratio" hint="Shaft turns per wheel turn" positive />
          <NumberField
            v-model="modulus"
            label="Counters wrap at"
            hint="65536 for 16 bits"
            placeholder="Detect"
            positive
            integer
            optional
          />
        </div>
        <CheckField v-model="leftReversed" label="The left counter falls when driving forward" />
        <CheckField v-model="rightReversed" label="The right counter falls when driving forward" />
        <CheckField v-model="swapped" label="The counters are swapped, left for right" />
        <p class="muted small">
          Not sure? Leave these off. The runs will show it, and the result offers the fix.
        </p>
      </section>
    </template>
  </SplitPane>
</template>
