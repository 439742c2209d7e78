<script setup lang="ts">
import NumberField from '../../components/NumberField.vue'
import { ANGLE_UNITS } from '../../lib/quantity'
import { SHORTEST_DRIVE, type Drive, type Measurements } from './drives'
import LengthField from '../../components/LengthField.vue'

defineProps<{ drive: Drive }>()
const model = defineModel<Measurements>({ required: true })
</script>

<template>
  <div class="halves tight">
    <template v-if="drive === 'spin'">
      <NumberField v-model="model.turns" label="Whole turns" positive />
      <NumberField
        v-model="model.left_over"
        label="Angle left over"
        hint="Negative if it fell short"
        unit="°"
        :units="ANGLE_UNITS"
      />
    </template>
    <template v-else>
      <LengthField
        v-if="drive === 'line'"
        v-model="model.distance"
        label="Distance by tape"
        hint="Along the start direction"
        :least="SHORTEST_DRIVE"
      />
      <template v-else>
        <LengthField
          v-model="model.side"
          class="alone"
          label="Side of the square"
          positive
          :least="SHORTEST_DRIVE"
        />
        <LengthField v-model="model.forward" label="Ended ahead by" hint="Negative if behind" />
      </template>
      <LengthField v-model="model.sideways" label="Ended to the left by" hint="Negative if to the right" />
    </template>
  </div>
</template>

<style scoped>
.alone {
  grid-column: 1 / -1;
}
</style>
